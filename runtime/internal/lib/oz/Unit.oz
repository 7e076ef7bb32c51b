declare

Unit.'unit' = unit
