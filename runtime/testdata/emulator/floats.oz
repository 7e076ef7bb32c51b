% Floats in one word, and results that leave that range.
declare
proc {Try A B} {Show [A+B A-B A*B A/B]#[A<B A=<B A>B A>=B A==B]} end
{Try 1.5 0.5} {Try ~2.0 ~2.0} {Try 1.0e30 1.0e~30} {Try 0.0 4.0}
fun {Refused F} try {F} catch error(kernel(type ...) ...) then refused end end
Half = 0.5
{Show [{Refused fun {$} Half div Half end} {Refused fun {$} Half + 1 end} {Refused fun {$} 1 < Half end} {Refused fun {$} 4 / 2 end}]}
