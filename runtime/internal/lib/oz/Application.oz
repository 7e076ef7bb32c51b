% Most functors import this module for `exit` alone, so the parser in BootOptions.oz is compiled only if it is called.
declare

fun {Application.getArgs Spec} {Application.getCmdArgs Spec} end

fun {Application.getCmdArgs Spec} {Application.processArgv Spec {Property.get 'application.args'}} end

fun {Application.processArgv Spec Argv} {{Boot.deferred 'Boot.processArgv'} Spec Argv} end

fun {Application.postProcess Options Spec} {{Boot.deferred 'Boot.postProcess'} Options Spec} end
