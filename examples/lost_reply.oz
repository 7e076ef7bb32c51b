% The shop forgets to answer when it lacks an item, so the second question is stuck for ever.
declare
Prices = prices(tea:3 coffee:4)
Requests
Shop = {NewPort Requests}

thread
   for price(Item Reply) in Requests do
      if {HasFeature Prices Item} then Reply = Prices.Item end
   end
end

for Item in [tea cocoa] do Price in
   {Send Shop price(Item Price)}
   {System.showInfo Item#" costs "#Price}
end
