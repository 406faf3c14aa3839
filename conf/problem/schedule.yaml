# What is the shortest schedule within the resources?
name: schedule
