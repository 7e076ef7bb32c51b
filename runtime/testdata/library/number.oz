% Number, Int and Float: big integers, rounding, and mixed or absurd operands.
declare
\insert refuse.inc
Big = {Pow 10 30}
{Show {Abs ~Big}}
{Show [{Abs 0} {Abs ~2.5}]}
{Refuse fun {$} {Abs a} end}
{Show [{Pow 1 Big} {Pow ~1 Big} {Pow ~1 Big+1} {Pow 0 Big}]}
{Show {Pow ~2 63}}
{Show {Pow 3 41}}
{Refuse fun {$} {Pow 2 ~1} end}
{Refuse fun {$} {Pow 2 1.0} end}
{Refuse fun {$} {Pow 2.0 1} end}
{Refuse fun {$} {Pow a 1} end}
{Show try {Number.'+' 1 1.0} catch error(kernel(Kind ...) ...) then Kind end}
{Show [{Int.'div' ~7 2} {Int.'mod' ~7 2} {Int.'div' Big Big}]}
{Refuse fun {$} {Int.'div' 1 0} end}
{Refuse fun {$} {Int.'mod' 1 0} end}
{Show [{Int.'+1' Big-1} - Big {Int.'-1' 0}]}
{Refuse fun {$} {Int.'+1' 1.0} end}
{Show [{IsNat Big} {IsNat ~Big} {IsOdd ~Big-1} {IsEven ~Big}]}
{Refuse fun {$} {IsNat 1.0} end}
{Refuse fun {$} {IsOdd a} end}
{Refuse fun {$} {IsEven a} end}
{System.showInfo {IntToString ~Big}}
{Show {IntToString 0}}
{Refuse fun {$} {IntToString 1.0} end}
{Show {IntToFloat Big} == 1.0e30}
{Refuse fun {$} {IntToFloat 1.0} end}
{Show {Map [0.5 1.5 2.5 ~1.5] Round}}
{Show [{Floor ~0.5} {Ceil 0.5}]}
{Show {FloatToInt {Pow 2.0 80.0}} == {Pow 2 80}}
{Show {FloatToInt ~{Pow 2.0 63.0}}}
{Refuse fun {$} {FloatToInt {Exp 1000.0}} end}
{Refuse fun {$} {FloatToInt {Sqrt ~1.0}} end}
{Refuse fun {$} {FloatToInt 1} end}
{Show {Float.'mod' ~7.5 2.0}}
{Show {Float.'/' 1.0 0.0} > 1.0e308}
{Refuse fun {$} {Sqrt 4} end}
{Refuse fun {$} {Atan2 1.0 1} end}
{System.showInfo {FloatToString 100.0}}
{Refuse fun {$} {FloatToString 1} end}
{Show {Map [1.0 1 a] IsFloat}}
