/*
description: Milliseconds as a timing screen shows them, such as 1.234, 1:29.123 or 1:31:44.742.
arguments: [millis]
*/
case
    when {{ millis }} >= 3600000
        then cast({{ millis }} / 3600000 as varchar)
            || ':' || lpad(cast({{ millis }} / 60000 % 60 as varchar), 2, '0')
            || ':' || lpad(cast({{ millis }} / 1000 % 60 as varchar), 2, '0')
    when {{ millis }} >= 60000
        then cast({{ millis }} / 60000 as varchar)
            || ':' || lpad(cast({{ millis }} / 1000 % 60 as varchar), 2, '0')
    when {{ millis }} >= 0
        then cast({{ millis }} / 1000 as varchar)
end
|| '.' || lpad(cast({{ millis }} % 1000 as varchar), 3, '0')
