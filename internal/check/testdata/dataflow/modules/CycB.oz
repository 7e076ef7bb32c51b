functor import CycA export B G define B=2 fun {G} CycA.a end end
