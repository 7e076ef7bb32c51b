% Open.file and Open.text share one attribute: `fresh`, then Input#Output, then `closed`.
declare

State = {NewName}
Reader = {NewName}
Writer = {NewName}

proc {Refuse Reason O Message} raise {Exception.system open(Reason O Message)} end end

class Descriptors
   attr !State:fresh

   meth dOpen(Input Output) = M
      if @State \= fresh then {Refuse alreadyInitialized self M} end
      State := Input#Output
   end

   meth getDesc(?Input ?Output) = M
      if @State == fresh then Input = false Output = false
      else {self Reader(M Input)} {self Writer(M Output)}
      end
   end

   meth !Reader(M $) {Opened @State self M}.1 end
   meth !Writer(M $) {Opened @State self M}.2 end
end

fun {Opened Now O M}
   if Now == fresh orelse Now == closed then {Refuse alreadyClosed O M} end
   Now
end

fun {OpenFlags Flags O M}
   Known = flags(append:'O_APPEND' 'create':'O_CREAT' truncate:'O_TRUNC' exclude:'O_EXCL' text:'O_TEXT' binary:'O_BINARY')
   Others
in
   if {Not {IsList Flags}} then {Refuse illegalFlags O M} end
   Others = for Flag in Flags collect:Collect do
               if {IsAtom Flag} andthen {HasFeature Known Flag} then {Collect Known.Flag}
               elseif Flag \= read andthen Flag \= write then {Refuse illegalFlags O M}
               end
            end
   if {Not {Member write Flags}} then 'O_RDONLY' elseif {Member read Flags} then 'O_RDWR' else 'O_WRONLY' end|Others
end

fun {Permissions Mode O M}
   Classes = classes(owner:['USR'] group:['GRP'] others:['OTH'] all:['USR' 'GRP' 'OTH'])
   Letters = rights(read:'R' write:'W' execute:'X')
   fun {Lookup Table Key}
      if {Not ({IsAtom Key} andthen {HasFeature Table Key})} then {Refuse illegalModes O M} end
      Table.Key
   end
in
   if {Not ({IsRecord Mode} andthen {Record.all Mode IsList})} then {Refuse illegalModes O M} end
   for Who#Rights in {Record.toListInd Mode} collect:Collect do
      for Suffix in {Lookup Classes Who} do
         for Right in Rights do {Collect {VirtualString.toAtom 'S_I'#{Lookup Letters Right}#Suffix}} end
      end
   end
end

fun {UrlPath Url}
   Text = {VirtualString.toString Url}
   Scheme Rest
in
   {String.token Text &: Scheme Rest}
   case Scheme#Rest
   of "file"#(&/|&/|Path) then Path
   [] "file"#(Path=_|_) then Path
   [] (_|_|_)#(&/|&/|_) then raise {Exception.error kernel(notOffered Url 'reading from the network')} end
   else Text
   end
end

class File from Descriptors
   meth init(name:Name <= unit url:Url <= unit flags:Flags <= [read] mode:Mode <= mode(owner:[write] all:[read])) = M
      if @State \= fresh then {Refuse alreadyInitialized self M} end
      if {HasFeature M name} == {HasFeature M url} then {Refuse nameOrUrl self M} end
      How = {OpenFlags Flags self M}
      Rights = {Permissions Mode self M}
      if {HasFeature M url} andthen {Member write Flags} then {Refuse urlIsReadOnly self M} end
      Descriptor = case Name
                   of stdin then {OS.fileDesc 'STDIN_FILENO'}
                   [] stdout then {OS.fileDesc 'STDOUT_FILENO'}
                   [] stderr then {OS.fileDesc 'STDERR_FILENO'}
                   else {OS.open if {HasFeature M url} then {UrlPath Url} else Name end How Rights}
                   end
   in
      State := Descriptor#Descriptor
   end

   meth read(list:?S tail:Tail <= nil size:Size <= 1024 len:?Count <= _) = M
      {OS.read {self Reader(M $)} Size S Tail Count}
   end

   meth write(vs:VS len:?Count <= _) = M
      if {Not {IsVirtualString VS}} then raise {Boot.typeError write [VS] virtualString 1} end end
      Count = {OS.write {self Writer(M $)} VS}
   end

   meth seek(whence:Whence <= set offset:Offset <= 0) = M
      Origin = case Whence of set then 'SEEK_SET' [] current then 'SEEK_CUR' [] 'end' then 'SEEK_END'
               else raise {Boot.typeError seek [Whence] 'whence of set, current or \'end\'' 1} end
               end
   in
      _ = {OS.lSeek {self Writer(M $)} Origin Offset}
   end

   meth tell(offset:?Offset) = M
      Offset = {OS.lSeek {self Writer(M $)} 'SEEK_CUR' 0}
   end

   meth close
      case State := closed of Input#Output then
         {OS.close Input}
         if Output \= Input then {OS.close Output} end
      else skip
      end
   end
end

class Text from Descriptors
   meth getC(?Result) = M Result = {Boot.getC {self Reader(M $)}} end
   meth getS(?Result) = M Result = {Boot.getS {self Reader(M $)}} end
   meth atEnd(?Result) = M Result = {Boot.atEnd {self Reader(M $)}} end
   meth unGetC = M {Boot.unGetC {self Reader(M $)}} end
   meth putC(C) {self write(vs:[C])} end
   meth putS(VS) {self write(vs:VS#'\n')} end
end

Open.file = File
Open.text = Text
