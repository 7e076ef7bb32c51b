declare

fun lazy {Value.byNeed P} {P} end

fun lazy {Guarded F} try {F} catch E then {Value.failed E} end end

fun {Value.byNeedFuture F} !!{Guarded F} end

fun {Value.byNeedFail E} {Value.byNeedFuture fun {$} {Value.failed E} end} end

fun {Value.byNeedDot R Feature}
   if {IsDet R} andthen {IsDet Feature} andthen {IsRecord R} andthen {HasFeature R Feature} then R.Feature
   else {Value.byNeedFuture fun {$} R.Feature end}
   end
end
