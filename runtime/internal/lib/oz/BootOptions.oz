% Command lines. Parse turns the arguments into a list of strings and Name#Value,
% and Boot.postProcess gathers that list into a record.
declare

fun {Boot.processArgv Spec Argv}
   Args = {Map Argv VirtualString.toString}
in
   case if {IsRecord Spec} then {Label Spec} else unit end
   of plain then Args
   [] list then {Parse Spec Args}
   [] record then {Boot.postProcess {Parse Spec Args} Spec}
   else raise {Boot.typeError 'Application.processArgv' [Spec Argv] 'specification: plain, list(...) or record(...)' 1} end
   end
end

fun {Usage Text} {Exception.error ap(usage {VirtualString.toString Text})} end
fun {Misuse Option Problem} {Usage 'the option --'#{Label Option}#' '#Problem} end
fun {BadSpec Option Problem} {Exception.error ap(spec Option Problem)} end

fun {Options Spec}
   for Key#Option in {Record.toListInd Spec} collect:Collect do
      if {Not {IsInt Key}} then skip
      elseif {IsRecord Option} andthen {IsAtom {Label Option}} then {Collect Option}
      else raise {BadSpec Option 'it must be a record whose label is its name'} end
      end
   end
end

% Meaning is takes(Option), for one with a value to read, or gives(Option Pairs).
fun {Meaning Spec Option}
   Target = {Resolved Spec Option {Width Spec}}
in
   case {CondSelect Target alias unit}#{CondSelect Target type bool}
   of unit#bool then gives(Target [{Label Target}#true])
   [] unit#_ then takes(Target)
   [] (Pair=_#_)#_ then gives(Target [Pair])
   [] Pairs#_ then gives(Target Pairs)
   end
end

% Follows aliases that are only another name. More hops than options would be a cycle.
fun {Resolved Spec Option Hops}
   Alias = {CondSelect Option alias unit}
in
   if {IsAtom Alias} andthen Alias \= nil then
      case {Filter {Options Spec} fun {$ Other} {Label Other} == Alias end}
      of Target|_ andthen Hops > 0 then {Resolved Spec Target Hops-1}
      else raise {BadSpec Option 'its alias leads to no option'} end
      end
   else Option
   end
end

% Each Spelling#Meaning, with noNAME for a boolean option.
fun {LongForms Spec}
   for Option in {Options Spec} collect:Collect do
      Name = {AtomToString {Label Option}}
      Means = {Meaning Spec Option}
   in
      {Collect Name#Means}
      if {CondSelect Means.1 type unit} == bool then {Collect (&n|&o|Name)#gives(Means.1 [{Label Means.1}#false])} end
   end
end

fun {LongMeaning Spec Name}
   Candidates = {Filter {LongForms Spec} fun {$ Spelling#_} {List.isPrefix Name Spelling} end}
in
   case {Filter Candidates fun {$ Spelling#_} Spelling == Name end}#Candidates
   of ((_#Means)|_)#_ then Means
   [] _#[_#Means] then Means
   [] _#nil then raise {Usage 'unknown option --'#Name} end
   [] _#((First#_)|(Second#_)|_) then raise {Usage 'the option --'#Name#' is ambiguous: it could be --'#First#' or --'#Second} end
   end
end

fun {ShortMeaning Spec C}
   fun {HasChar Option} Chars = {CondSelect Option char nil} in if {IsInt Chars} then Chars == C else {Member C Chars} end end
in
   case {Filter {Options Spec} HasChar}
   of Option|_ then {Meaning Spec Option}
   else raise {Usage 'unknown option -'#[C]} end
   end
end

fun {Parse Spec Args}
   fun {Next Args Parsed}
      case Args
      of nil then {Reverse Parsed}
      [] "--"|Rest then {Append {Reverse Parsed} Rest}
      [] (&-|&-|Text)|Rest then {Long Text Rest Parsed}
      [] (&-|C|Cs)|Rest then {Short C Cs Rest Parsed}
      [] Arg|Rest then
         if {CondSelect Spec mode anywhere} == start then {Append {Reverse Parsed} Args} else {Next Rest Arg|Parsed} end
      end
   end

   fun {Long Text Rest Parsed}
      Name Attached
   in
      {List.takeDropWhile Text fun {$ C} C \= &= end Name Attached}
      case {LongMeaning Spec Name}#Attached#Rest
      of gives(_ Pairs)#nil#_ then {Next Rest {Append {Reverse Pairs} Parsed}}
      [] gives(Option _)#_#_ then raise {Misuse Option 'takes no value'} end
      [] takes(Option)#(_|Given)#_ then {Valued Option Given|Rest Parsed}
      [] takes(Option)#_#((&-|&-|_)|_) then {Valued Option nil Parsed}
      [] takes(Option)#_#_ then {Valued Option Rest Parsed}
      end
   end

   fun {Short C Cs Rest Parsed}
      case {ShortMeaning Spec C}#Cs
      of gives(_ Pairs)#nil then {Next Rest {Append {Reverse Pairs} Parsed}}
      [] gives(_ Pairs)#(D|Ds) then {Short D Ds Rest {Append {Reverse Pairs} Parsed}}
      [] takes(Option)#nil then {Valued Option Rest Parsed}
      [] takes(Option)#_ then {Valued Option Cs|Rest Parsed}
      end
   end

   fun {Valued Option Args Parsed}
      case Args
      of Text|Rest then {Next Rest {Label Option}#{Convert Option Option.type Text}|Parsed}
      else raise {Misuse Option 'needs a value'} end
      end
   end
in
   {Next Args nil}
end

fun {Convert Option Kind Text}
   fun {Numeric Spells ToNumber Noun}
      Digits = {Map Text fun {$ C} if C == &- then &~ else C end end}
      N = if {Spells Digits} then {ToNumber Digits} else raise {Misuse Option 'needs '#Noun#', but got "'#Text#'"'} end end
   in
      if N < {CondSelect Kind min N} then raise {Misuse Option 'must be at least '#Kind.min} end
      elseif N > {CondSelect Kind max N} then raise {Misuse Option 'must be at most '#Kind.max} end
      else N
      end
   end
in
   if {IsProcedure Kind} then {Kind Text}
   elsecase Kind
   of string then Text
   [] int(...) then {Numeric String.isInt StringToInt 'an integer'}
   [] float(...) then {Numeric String.isFloat StringToFloat 'a float'}
   [] atom(...) then {Choice Option {Record.toList Kind} {StringToAtom Text}}
   [] list(Element) then {Map {String.tokens Text &,} fun {$ Part} {Convert Option Element Part} end}
   else raise {BadSpec Option 'its type is unknown'} end
   end
end

fun {Choice Option Allowed A}
   if Allowed == nil orelse {Member A Allowed} then A
   else raise {Misuse Option 'must be one of'#{FoldR Allowed fun {$ B Rest} ' '#B#Rest end nil}} end
   end
end

fun {Boot.postProcess Parsed Spec}
   Gathered = {List.toRecord options {Map {Filter {Options Spec} fun {$ Option} {HasFeature Option 1} end}
                                      fun {$ Option} {Label Option}#Option end}}
   Result = {NewDictionary}
in
   Result.1 := for Item in Parsed collect:Keep do
                  case Item of Name#Given andthen {HasFeature Gathered Name} then {Gather Result Gathered.Name Given}
                  else {Keep Item}
                  end
               end
   for Name#Option in {Record.toListInd Gathered} do
      if {HasFeature Result Name} then skip
      elseif {HasFeature Option default} then Result.Name := Option.default
      elseif {Not {CondSelect Option optional true}} then raise {Misuse Option 'is required'} end
      end
   end
   {Dictionary.toRecord optRec Result}
end

proc {Gather Result Option Given}
   Name = {Label Option}
in
   case Option.1#{HasFeature Result Name}
   of single#true then raise {Misuse Option 'may be given only once'} end
   [] single#false then Result.Name := Given
   [] leftmost#_ then Result.Name := {CondSelect Result Name Given}
   [] rightmost#_ then Result.Name := Given
   [] multiple#_ then Result.Name := {Append {CondSelect Result Name nil} [Given]}
   [] multilist#_ then Result.Name := {Append {CondSelect Result Name nil} Given}
   [] accumulate(P)#_ then {P Name Given}
   else raise {BadSpec Option 'it must be single, multiple, leftmost, rightmost or accumulate(P)'} end
   end
end
