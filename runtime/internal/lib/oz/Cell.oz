declare

proc {Cell.exchange C ?Old New} Old = {Boot.cellExchange C New} end
