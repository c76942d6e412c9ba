/*
description: The rows of a source that wait in bronze because their session has not arrived.
arguments: [source]
*/
select waiting.session_key, waiting._source_file
from {{ source }} as waiting
left join f1_bronze_db.sessions as sessions on waiting.session_key = sessions.session_key
where waiting.session_key is not null and sessions.session_key is null
