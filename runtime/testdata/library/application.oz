% Application: plain, list and record specifications, and usage errors.
declare
fun {Readable X}
   if X \= nil andthen {IsString X} then {StringToAtom X} elseif {IsRecord X} then {Record.map X Readable} else X end
end
proc {Try Spec Line}
   try {Show {Readable {Application.processArgv Spec {String.tokens Line & }}}}
   catch error(ap(usage Text) ...) then {System.showInfo Text}
   [] error(ap(spec Option _) ...) then {Show spec(Option)}
   end
end
{Show {Application.getArgs plain}#{Application.getCmdArgs record}}
{Try plain "-x -- y"}

Listed = list(help(char:[&h &?]) verbose(char:&v type:bool) quiet(char:&q alias:verbose#false) gossipy(alias:verbose)
              version both(alias:[help#true level#0]) level(char:&z type:int(min:~1 max:9)) scale(type:float)
              macros(char:&D type:list(atom)) style(type:atom(plain fancy)) size(type:Length) name(type:string))
{ForAll ["-? file --he -" "-vqz9 -z -1" "--noverbose --gossipy --nogossipy --both" "-DA,B --scale=-1.5 --size abcde"
         "--style fancy --name= -- --help"
         "--ver" "--what" "-w" "--help=yes" "--level" "--name --help" "-z17" "--level=-2" "-zx" "--style=odd"]
 proc {$ Line} {Try Listed Line} end}
{Try list(mode:start help) "--help file --help"}
{Try list(a(alias:b) b(alias:a)) "--a"}

Recorded = record(one(single type:int default:1) first(leftmost type:atom) last(rightmost type:bool)
                  cattle(multiple type:list(atom) default:nil) loose(type:int)
                  seen(accumulate(proc {$ Name X} {Show Name#X} end) type:int))
{ForAll ["" "--first=a --first=b --last --nolast --one=2" "x --loose=5 --cattle=a,b --cattle=c --seen=7" "--one=1 --one=1"]
 proc {$ Line} {Try Recorded Line} end}
{Try record(input(single type:string optional:false)) ""}
{Property.put 'application.args' ['-n' '3']}
{Show {Application.getArgs record(n(single char:&n type:int))}}
{Show {Application.postProcess [a#1 b#2 a#3] record(a(multiple))}}
