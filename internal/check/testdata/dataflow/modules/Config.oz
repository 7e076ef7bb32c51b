functor export Init Get Port Start define V S Port={NewPort S}
   proc {Init X} V=X end fun {Get} V+0 end
   proc {Start} {Send Port start} end
   proc {Loop S Held} case S of ask(R)|T then {Loop T R|Held} [] start|T then for R in Held do R=go end {Loop T nil} end end
   thread {Loop S nil} end
end
