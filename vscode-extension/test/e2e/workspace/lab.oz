declare X {Browse X}
{Show X + 1}
X = 42

declare Ys Rest
Ys = 1|2|Rest
{Browse lab(answer:X stream:Ys)}

{Show {Length Ys}}
