fun print text = case !Channel.printElsewhere of NONE => Channel.print text | SOME elsewhere => elsewhere text
