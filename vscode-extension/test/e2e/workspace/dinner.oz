% Each guest takes the left fork first.
declare
[A B C] = for _ in 1..3 collect:Add do
             {Add {NewLock}}
          end

fun {Guest Left Right}
   lock Left then
      {Delay 100}
      lock Right then fed end
   end
end

Meals = [thread {Guest A B} end
         thread {Guest B C} end
         thread {Guest C A} end]
{ForAll Meals Wait}
