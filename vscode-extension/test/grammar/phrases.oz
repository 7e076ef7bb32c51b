% SYNTAX TEST "source.oz" "Keywords, definitions and operators"

  \insert 'lib.oz'
% ^^^^^^^ keyword.control.directive.oz

  fun lazy {From N} N|{From N+1} end
% ^^^ storage.type.function.oz
%     ^^^^ storage.modifier.oz
%           ^^^^ entity.name.function.oz
%                ^ variable.other.oz
%                    ^ keyword.operator.oz
%                      ^^^^ entity.name.function.call.oz
%                            ^ keyword.operator.arithmetic.oz
%                                ^^^ keyword.control.oz

  proc {$ ?R _} skip end
% ^^^^ storage.type.function.oz
%       ^ variable.language.nesting.oz
%         ^ keyword.operator.oz
%            ^ variable.language.wildcard.oz
%               ^^^^ keyword.control.oz

  class Account from Base attr sum
% ^^^^^ storage.type.class.oz
%       ^^^^^^^ entity.name.type.class.oz
%               ^^^^ keyword.other.oz
%                         ^^^^ keyword.other.oz

  meth add(N<=1) sum := @sum + N {self log} end
%      ^^^ entity.name.function.method.oz
%           ^^ keyword.operator.assignment.oz
%                    ^^ keyword.operator.assignment.oz
%                       ^ keyword.operator.oz
%                                 ^^^^ variable.language.self.oz

  {System.showInfo point(x:1)}
%  ^^^^^^ variable.other.oz
%         ^^^^^^^^ entity.name.function.call.oz
%                  ^^^^^ entity.name.tag.label.oz
%                        ^ variable.other.property.oz

  case Xs of nil then a [] _ then b end
% ^^^^ keyword.control.oz
%         ^^ keyword.control.oz
%                       ^^ keyword.control.clause.oz

  ending endX lazy Send Café élan
% ^^^^^^ constant.other.atom.oz
%        ^^^^ constant.other.atom.oz
%             ^^^^ constant.other.atom.oz
%                  ^^^^ variable.other.oz
%                       ^^^^ variable.other.oz
%                            ^^^^ constant.other.atom.oz

  A \= B andthen A =< B orelse A == B mod 2
%   ^^ keyword.operator.comparison.oz
%        ^^^^^^^ keyword.operator.word.oz
%                  ^^ keyword.operator.comparison.oz
%                                ^^ keyword.operator.comparison.oz
%                                     ^^^ keyword.operator.word.oz

  declare X = 1
% ^^^^^^^ storage.type.oz
%           ^ keyword.operator.unification.oz
