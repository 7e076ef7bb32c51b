declare X Y in
thread X = Y + 1 end
thread Y = X - 1 end
{Show X + Y}
