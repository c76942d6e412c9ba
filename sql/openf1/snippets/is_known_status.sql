/*
description: Whether a status is one of the groups that standard_status gives.
arguments: [status]
*/
{{ status }} in (
    'Finished', 'Retired', 'Did Not Start', 'Disqualified', 'Not Classified', 'Power Unit Failure', 'Gearbox Failure',
    'Hydraulic Failure', 'Electrical Failure', 'Accident', 'Driver Error', 'Suspension Failure', 'Fuel System'
)
