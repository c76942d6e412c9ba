/*
description: The group that a finishing status belongs to, judged by whole words. Other text is kept.
arguments: [stated_status, lower_status]
*/
case
    -- First, because a disqualification often names the part at fault.
    when regexp_like({{ lower_status }}, '\b(disqualified|dsq)\b') then 'Disqualified'
    when regexp_like({{ lower_status }}, '\b(engine|power unit|ers)\b') then 'Power Unit Failure'
    when regexp_like({{ lower_status }}, '\b(gearbox|transmission)\b') then 'Gearbox Failure'
    when regexp_like({{ lower_status }}, '\b(hydraulics|brakes?)\b') then 'Hydraulic Failure'
    when regexp_like({{ lower_status }}, '\b(electrical|battery)\b') then 'Electrical Failure'
    when regexp_like({{ lower_status }}, '\b(accident|crash|collision)\b') then 'Accident'
    when regexp_like({{ lower_status }}, '\b(spin|spun off|off track)\b') then 'Driver Error'
    when regexp_like({{ lower_status }}, '\b(suspension|wheel)\b') then 'Suspension Failure'
    when regexp_like({{ lower_status }}, '\b(fuel|oil)\b') then 'Fuel System'
    when regexp_like({{ lower_status }}, '\b(finished|completed|lapped)\b|^\+\d+ laps?$') then 'Finished'
    when {{ lower_status }} = 'retired' then 'Retired'
    when {{ lower_status }} = 'did not start' then 'Did Not Start'
    when {{ lower_status }} = 'not classified' then 'Not Classified'
    else {{ stated_status }}
end
