% Shows the kind of kernel error that {F} raises. For a type error, it also shows
% which feature refused which argument.
proc {Refuse F}
   {Show try accepted({F})
         catch error(kernel(type Name _ _ Position _) ...) then type(Name Position)
         [] error(kernel(Kind ...) ...) then Kind
         end}
end
