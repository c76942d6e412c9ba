/*
description: Whether a name is one of those that standard_team_name gives.
arguments: [team_name]
*/
{{ team_name }} in (
    'Red Bull', 'Mercedes', 'Ferrari', 'McLaren', 'Alpine', 'Aston Martin', 'Williams', 'AlphaTauri', 'Alfa Romeo',
    'Haas', 'RB', 'Racing Bulls', 'Kick Sauber', 'Audi', 'Cadillac'
)
