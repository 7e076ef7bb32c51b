declare

proc {System.postmortem X P Y} {Finalize.postmortem X P Y} end
