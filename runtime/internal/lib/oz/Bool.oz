declare

Bool.'true' = true
Bool.'false' = false
