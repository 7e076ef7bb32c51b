% The zebra puzzle. Each thing is given the number of its house, from the left.
declare
Groups = [[english spanish ukrainian norwegian japanese] [red green ivory yellow blue] [dog snails fox horse zebra]
          [coffee tea milk juice water] [oldGold kools chesterfield luckyStrike parliament]]
proc {Street House}
   proc {Beside A B} {FD.distance House.A House.B '=:' 1} end
in
   House = {FD.record house {Flatten Groups} 1#5}
   for Group in Groups do {FD.distinct {Map Group fun {$ Thing} House.Thing end}} end
   for A#B in [english#red spanish#dog coffee#green ukrainian#tea oldGold#snails kools#yellow luckyStrike#juice japanese#parliament] do
      House.A = House.B
   end
   House.green =: House.ivory + 1
   House.milk = 3
   House.norwegian = 1
   {Beside chesterfield fox}
   {Beside kools horse}
   {Beside norwegian blue}
   {FD.distribute ff House}
end
for House in {SearchAll Street} do
   for Owner in Groups.1  do
      for Thing in [water zebra] do
         if House.Owner == House.Thing then {Show Owner#Thing} end
      end
   end
end
