% SYNTAX TEST "source.oz" "Literals and comments"

  42 ~7 0xFF 0b101 017
% ^^ constant.numeric.integer.oz
%    ^^ constant.numeric.integer.oz
%       ^^^^ constant.numeric.integer.oz
%            ^^^^^ constant.numeric.integer.oz
%                  ^^^ constant.numeric.integer.oz

  1.5 ~2.0e~3 3.
% ^^^ constant.numeric.float.oz
%     ^^^^^^^ constant.numeric.float.oz
%             ^^ constant.numeric.float.oz

  1..5 X.1.2 Y2
% ^ constant.numeric.integer.oz
%  ^^ keyword.operator.oz
%    ^ constant.numeric.integer.oz
%        ^ constant.numeric.integer.oz
%         ^ punctuation.accessor.oz
%          ^ constant.numeric.integer.oz
%            ^^ variable.other.oz

  &a &% &" &\n &\101 &( done
% ^^ constant.character.oz
%    ^^ constant.character.oz
%       ^^ constant.character.oz
%          ^^^ constant.character.oz
%              ^^^^^ constant.character.oz
%                    ^^ constant.character.oz
%                       ^^^^ constant.other.atom.oz

  "50% \" \x41 \q end" done
%  ^^^ string.quoted.double.oz
%      ^^ constant.character.escape.oz
%         ^^^^ constant.character.escape.oz
%              ^^ invalid.illegal.escape.oz
%                 ^^^ string.quoted.double.oz - keyword.control.oz
%                      ^^^^ constant.other.atom.oz - string.quoted.double.oz

  'two words' `my var` true unit nil
% ^^^^^^^^^^^ string.quoted.single.atom.oz
%             ^^^^^^^^ variable.other.quoted.oz
%                      ^^^^ constant.language.oz
%                           ^^^^ constant.language.oz
%                                ^^^ constant.language.oz

  "a string goes

  over lines" X
% ^^^^^^^^^^ string.quoted.double.oz
%             ^ variable.other.oz - string.quoted.double.oz

  X % it's "not" code
%   ^^^^^^^^^^^^^^^^^ comment.line.percentage.oz

  /* outer /* inner */ still */ X
%                      ^^^^^ comment.block.oz
%                               ^ variable.other.oz - comment.block.oz
