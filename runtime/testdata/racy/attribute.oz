% Threads update an attribute with no lock.
declare
\insert 'race.inc'
class Mixer
   attr sum:0
   meth init skip end
   meth mix(T) Before = @sum in {Spin 500} sum := (Before*3 + T) mod 1000003 end
   meth get($) @sum end
end
M = {New Mixer init}
in
{Race proc {$ T _} {M mix(T)} end}
{Show {M get($)}}
