declare

fun {Mailbox.sendReceive T X}
   if {Not {IsThread T}} then raise {Boot.typeError 'Mailbox.sendReceive' [T X] 'thread' 1} end end
   {Mailbox.send T X}
   {Boot.receiveReply T}
end
