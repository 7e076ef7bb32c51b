declare

fun {Semaphore.named Name}
   if {Not {IsAtom Name}} then raise {Boot.typeError 'Semaphore.named' [Name] atom 1} end end
   {Boot.once {VirtualString.toAtom 'Semaphore.named '#{AtomToString Name}} fun {$} {Boot.newNamedSemaphore Name} end}
end
