declare

fun {String.is X}
   case X of nil then true
   [] C|Cr then {IsChar C} andthen {String.is Cr}
   else false
   end
end

proc {String.token S Separator ?Before ?After}
   case S of nil then Before = nil After = nil
   [] C|Cr then
      if C == Separator then Before = nil After = Cr
      else More in Before = C|More {String.token Cr Separator More After}
      end
   else raise {Boot.typeError 'String.token' [S Separator] string 1} end
   end
end

% Each part is given as soon as it ends, so this splits a stream into lines.
fun {String.tokens S Separator}
   case S of nil then nil
   [] _|_ then Part Rest in
      {String.token S Separator Part Rest}
      Part|{String.tokens Rest Separator}
   else raise {Boot.typeError 'String.tokens' [S Separator] string 1} end
   end
end
