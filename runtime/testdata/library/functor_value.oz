% A file whose value is a functor runs and is imported like a plain one.
\switch +gump
\define LOUD
local
   fun {Twice X} 2 * X end
in
   functor
   import System Helper at 'functor_value_helper.ozf'
   define {System.show {Twice Helper.answer}}
   end
end
