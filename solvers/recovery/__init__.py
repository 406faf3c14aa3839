"""What is the cheapest way back on plan? (Zhu, chapter 5)"""
