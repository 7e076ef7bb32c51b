declare

proc {Port.sendRecv P X ?Reply} {Send P X#Reply} end
