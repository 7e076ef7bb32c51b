declare
Total = 1 + 2
{Show Totl}
