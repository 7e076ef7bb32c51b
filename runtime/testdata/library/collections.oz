% Array, BitArray and Dictionary: bounds, key order and bad keys.
declare
\insert refuse.inc
A = {NewArray 0 1 x}
None = {NewArray 1 0 x}
{Show {Array.toRecord a {Array.clone None}}}
{Show {Array.toRecord '|' {Tuple.toArray t(h nil)}}}
{Refuse fun {$} {Get None 1} end}
{Refuse fun {$} {Get A {Pow 2 70}} end}
{Refuse fun {$} {Array.exchange A 2 $ y} end}
{Refuse fun {$} {Get A a} end}
{Refuse fun {$} {Get t(1) 1} end}
{Refuse fun {$} {NewArray 1 a x} end}
{Refuse fun {$} {Array.toRecord 1 A} end}
{Show try {Put A 5 x} none catch error(kernel(array B I) ...) then (B == A)#I end}

Bits = {BitArray.new ~3 70}
for I in [~3 60 61 70] do {BitArray.set Bits I} end
{BitArray.clear Bits 60}
{Show {BitArray.toList Bits}#{BitArray.card Bits}}
{Show {Length {BitArray.complementToList Bits}}}
{Show {BitArray.subsumes Bits {BitArray.fromList [61 70]}}}
{Show {BitArray.subsumes Bits {BitArray.fromList [61 71]}}}
{Show {BitArray.disjoint Bits {BitArray.fromList [60 99]}}}
{BitArray.nimpl Bits Bits}
{Show {BitArray.card Bits}}
{Refuse fun {$} {BitArray.new 2 1} end}
{Refuse fun {$} {BitArray.test Bits 71} end}
{Refuse fun {$} {BitArray.set Bits ~4} unit end}
{Refuse fun {$} {BitArray.disj Bits {BitArray.new 0 73}} unit end}
{Refuse fun {$} {BitArray.fromList nil} end}
{Refuse fun {$} {BitArray.low A} end}

D = {NewDictionary}
for K in [b 10 a ~1 {Pow 2 70} 2] do {Dictionary.put D K k(K)} end
{Show {Dictionary.keys D}}
{Dictionary.remove D {Pow 2 70}}
{Show {Dictionary.items D}}
{Refuse fun {$} {Dictionary.get D z} end}
{Refuse fun {$} {Dictionary.exchange D z $ 1} end}
{Show {Dictionary.member D z}}
{Refuse fun {$} {Dictionary.get D "s"} end}
{Refuse fun {$} {Dictionary.keys r(a:1)} end}
{Refuse fun {$} {Dictionary.toRecord 1 D} end}
{Show {HasFeature Dictionary.weak close}}
