% Wake-up latency: one token passed 2 million times round a ring of 500 port objects.
functor
import
   System
define
   Scale = 1
   Size = 500
   Ports = {MakeTuple ring Size}
   Last
   proc {Relay Id Tokens Next}
      case Tokens of N|Rest then
         if N == 0 then Last = Id else {Send Next N-1} end
         {Relay Id Rest Next}
      end
   end
   for I in 1..Size do Tokens in
      Ports.I = {NewPort Tokens}
      thread {Relay I Tokens Ports.(I mod Size + 1)} end
   end
   {Send Ports.1 2000000*Scale+123}
   {Wait Last}
   {System.show Last}
end
