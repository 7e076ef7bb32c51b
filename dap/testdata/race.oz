declare C = {NewCell 0} A B in
thread C := 1 A = unit end
thread C := 2 B = unit end
{Wait A} {Wait B}
