import { Duration } from 'aws-cdk-lib';
import { Schedule, ScheduleExpression, ScheduleTargetInput } from 'aws-cdk-lib/aws-scheduler';
import { StepFunctionsStartExecution } from 'aws-cdk-lib/aws-scheduler-targets';
import { Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import type { Construct } from 'constructs';
import { acknowledge } from '../acknowledge';

export function addSchedule(
  scope: Construct,
  name: string,
  expression: string,
  machine: IStateMachine,
  input: object,
): void {
  const deadLetterQueue = new Queue(scope, 'UndeliveredTriggers', {
    encryption: QueueEncryption.SQS_MANAGED,
    enforceSSL: true,
    retentionPeriod: Duration.days(14),
  });
  acknowledge(deadLetterQueue, 'SQS3', 'This is the dead-letter queue, of the schedule.');
  new Schedule(scope, 'Schedule', {
    scheduleName: name,
    schedule: ScheduleExpression.expression(expression),
    target: new StepFunctionsStartExecution(machine, {
      input: ScheduleTargetInput.fromObject(input),
      deadLetterQueue,
      // Give up in time for the queue to hold the cause when the missed-run alarm goes off.
      maxEventAge: Duration.minutes(15),
    }),
  });
}
