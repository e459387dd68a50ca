structure Int64 : INTEGER where type int = int64 = Int

structure FixedInt = Int64
structure Position = Int64
