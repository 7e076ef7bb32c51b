declare
Jobs = {Facts.new} Done
proc {Work} {Facts.take Jobs job(Done) true} end
thread {Work} end
{Delay 1}
{Facts.assertz Jobs job(1)}
{Facts.assertz Jobs job(2)}
{Wait Done}
{Show Done}
