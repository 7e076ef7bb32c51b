% Work is stolen only from a busy worker, so threads must compute for a while to overlap.
proc {Spin N} if N > 0 then {Spin N-1} end end
% Four threads each call {Act Thread Round} twenty times.
proc {Race Act}
   {ForAll {Map [1 2 3 4]
            fun {$ T}
               thread for Round in 1..20 do {Spin 3000} {Act T Round} end unit end
            end}
    Wait}
end
