% The sieve of Eratosthenes as a pipeline: each prime starts a thread that
% drops its multiples from the stream. No schedule can change the result.
declare
fun {Sieve Candidates}
   case Candidates
   of nil then nil
   [] Prime|Rest then
      Prime|{Sieve thread {Filter Rest fun {$ N} N mod Prime \= 0 end} end}
   end
end

Primes = {Sieve thread {List.number 2 50 1} end}
{System.showInfo {Length Primes}#" primes up to 50:"}
{Show Primes}
