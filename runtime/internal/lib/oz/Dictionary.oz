declare

Dictionary.weak = WeakDictionary
