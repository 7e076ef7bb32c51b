declare

proc {Procedure.apply P Args} {{Boot.applier Args} P Args} end
