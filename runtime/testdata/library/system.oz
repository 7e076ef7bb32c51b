% System, Browser, Inspector and Time.repeat.
declare
proc {Named} skip end
class Counter from Time.repeat
   attr count:0
   meth bump count := @count + 1 end
   meth finalRep {Show final(@count)} end
end
{Show {Map [Named Counter abc true 7 {NewName}] System.printName}}
{Show {System.onToplevel}#{System.eq Named Named}}
X
for _ in 1..2 do thread {Wait X} end end
for until:{System.nbSusps X} == 2 do {Delay 1} end
X = unit
{Show {System.nbSusps X}}

{Browser.object option(representation strings:true)}
{Browser.object browse(1)}
{{New Browser.'class' init} browse(2)}
{Inspector.configure widgetShowStrings true}
{Inspector.object configureEntry(widgetTreeWidth 100)}
{Inspector.object inspect(3)}
{Inspector.inspectN 2 4}
{Browser.close}

C = {New Counter setRepAll(action:bump delay:1 number:3)}
{C go}
{C go}
{Show {C getRep(action:$)}#{C getRep(number:$)}#{C getRep(actual:$)}}
{C setRepDelayFun(fun {$} 3600000 end)}
{Show {C getRep(delay:$)}}
{C setRepAction(proc {$} {Show once} {C stop} end)}
{C go}
{Show {C getRep(delay:$)}#{C getRep(actual:$)}}
{Show {IsInt {{Module.link ['x-oz://boot/Time']}.1.getReferenceTime}}}
