functor import CycB export A F define A=1 fun {F} {CycB.g} end {Wait CycB.b} end
