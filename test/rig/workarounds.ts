import { cp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

interface Resource {
  Type: string;
  DependsOn?: string | string[];
  Properties?: { State?: string; PolicyDocument?: { Statement: { Effect?: string; Condition?: unknown }[] } };
}

/** The stand-ins speak plain HTTP. Returns whether that leaves the policy empty. */
function dropTlsOnlyStatements({ Properties }: Resource): boolean {
  const policy = Properties?.PolicyDocument;
  if (!policy) return false;
  policy.Statement = policy.Statement.filter(
    ({ Effect, Condition }) =>
      Effect !== 'Deny' || !/aws:SecureTransport|s3:TlsVersion/.test(JSON.stringify(Condition ?? {})),
  );
  return policy.Statement.length === 0;
}

/** MiniStack does not know this condition key, so it would deny every metric. */
function dropNamespaceConditions({ Properties }: Resource): void {
  for (const statement of Properties?.PolicyDocument?.Statement ?? []) {
    if (JSON.stringify(statement.Condition ?? {}).includes('cloudwatch:namespace')) delete statement.Condition;
  }
}

function adaptResources(resources: Record<string, Resource>): Record<string, Resource> {
  const kept = new Map(
    Object.entries(resources).filter(
      // MiniStack's CloudFormation does not know saved queries.
      ([, resource]) => resource.Type !== 'AWS::Athena::NamedQuery' && !dropTlsOnlyStatements(resource),
    ),
  );
  for (const resource of kept.values()) {
    dropNamespaceConditions(resource);
    // A daily run would otherwise start in the middle of whichever test is going at that hour.
    if (resource.Type === 'AWS::Scheduler::Schedule')
      resource.Properties = { ...resource.Properties, State: 'DISABLED' };
    resource.DependsOn &&= [resource.DependsOn].flat().filter((name) => kept.has(name));
  }
  return Object.fromEntries(kept);
}

/** Copies a cloud assembly, leaving out of its templates what MiniStack cannot serve. */
export async function copyForMiniStack(assembly: string, copy: string): Promise<void> {
  await rm(copy, { recursive: true, force: true });
  await cp(assembly, copy, { recursive: true });
  for (const name of await readdir(copy, { recursive: true })) {
    if (!name.endsWith('.template.json') || name.startsWith('asset.')) continue;
    const path = join(copy, name);
    const template = JSON.parse(await readFile(path, 'utf8')) as { Resources?: Record<string, Resource> };
    await writeFile(path, JSON.stringify({ ...template, Resources: adaptResources(template.Resources ?? {}) }));
  }
}
