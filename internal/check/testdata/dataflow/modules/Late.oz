functor import Config export X define X={Config.get} end
