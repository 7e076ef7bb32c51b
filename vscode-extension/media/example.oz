% A taste of Oz
% Put the cursor on a line, and choose Feed Line from the context menu.

declare X {Browse answer(X)}

% This line waits for X, and says so.
{Browse X + 1}

% Feed this one, and watch the Browser.
X = 42

% Feed Paragraph takes everything between two empty lines.
declare
fun {Count N}
   {Delay 500}
   if N > 10 then nil else N|{Count N+1} end
end
{Browse thread {Count 1} end}
