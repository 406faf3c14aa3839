# Every allowed plan, judged by its major paths.
name: pnet
