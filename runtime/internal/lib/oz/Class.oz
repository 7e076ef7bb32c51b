declare

fun {Class.new Parents Attributes Features Properties}
   {Boot.'class' '' Parents nil {Record.toListInd Attributes} {Record.toListInd Features} Properties}
end
