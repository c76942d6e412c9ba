/*
description: A team's short name, whatever sponsors, engine or car the source names it by. An unknown name is kept.
arguments: [stated_name, lower_name]
*/
case
    -- Before Red Bull, which owns these teams and supplies their engines.
    when {{ lower_name }} like '%racing bulls%' then 'Racing Bulls'
    when {{ lower_name }} like '%alpha%tauri%' then 'AlphaTauri'
    when regexp_like({{ lower_name }}, '\b(rb|vcarb)\b') then 'RB'
    when regexp_like({{ lower_name }}, 'red ?bull|\brb\d+') then 'Red Bull'
    when {{ lower_name }} like '%mclaren%' then 'McLaren'
    when {{ lower_name }} like '%alpine%' then 'Alpine'
    when {{ lower_name }} like '%aston martin%' then 'Aston Martin'
    when {{ lower_name }} like '%williams%' then 'Williams'
    when {{ lower_name }} like '%haas%' then 'Haas'
    when {{ lower_name }} like '%cadillac%' then 'Cadillac'
    when {{ lower_name }} like '%alfa romeo%' then 'Alfa Romeo'
    when regexp_like({{ lower_name }}, '\baudi\b') then 'Audi'
    when {{ lower_name }} like '%sauber%' then 'Kick Sauber'
    -- Later in a name, these two are another team's engine.
    when {{ lower_name }} like 'mercedes%' then 'Mercedes'
    when regexp_like({{ lower_name }}, '^(scuderia )?ferrari') then 'Ferrari'
    else {{ stated_name }}
end
