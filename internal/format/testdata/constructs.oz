functor
import
   System
   Application(exit)
export Area
       Shapes
define
   % A comment is indented like the code around it.
   fun {Area Shape}
      Pi = 3.14159
   in
      case Shape
      of circle(R) then Pi*R*R
      [] square(S) andthen
         S > 0.0
      then
         S*S
      elsecase Shape of nil then
         0.0
      else {System.show Shape}
           raise unknown(Shape) end
      end
   end

   Shapes = [circle(1.0)
             box(width:2.0
                 height:
                    3.0)
             group(
                first:nil
             )]

   class Counter from BaseObject
      prop locking
      attr value:0
           limit:9
      feat
         name
      % The comment of a method.
      meth bump(By
                ?New)
         lock
            New = (@value +
                   By)
         end
      end
   end

   Squares = for X in 1..9 collect:Collect do
                {Collect thread
                            X*X
                         end}
             end

   local A
         B
   in
      try
         if A == 1 orelse
            B == 2
         then skip
         elseif A then
            {ForAll Squares
             proc {$ X}
                choice X = 1
                [] X = 2
                end
             end}
         end
      catch error(...) then skip
      [] failure(...) then
         skip
      finally
         {Application.exit 0}
      end
   end
end
