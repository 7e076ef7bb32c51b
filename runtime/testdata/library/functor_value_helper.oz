declare
Base = 20
in
local Answer = Base + 1 in
   functor export answer:A define A = Answer end
end
