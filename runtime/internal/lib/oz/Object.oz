declare

% The result is bound only after the first message, so that nobody sees a half-made object.
fun {Object.new C Message}
   O = {Boot.instantiate C}
in
   {O Message}
   O
end

Object.base = class $ meth noop skip end end
