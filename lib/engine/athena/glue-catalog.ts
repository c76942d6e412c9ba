import {
  CreateTableCommand,
  DeleteTableCommand,
  GetTableCommand,
  type GlueClient,
  paginateGetTables,
  type Table,
} from '@aws-sdk/client-glue';
import { unless } from '../../aws/faults';
import { databaseName } from '../../aws/names';
import { splitTableName } from '../../sql/table-references';
import type { Field } from '../../sql/types';
import { hiveType } from './ddl';

const FILE_FORMATS = {
  parquet: {
    InputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetInputFormat',
    OutputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetOutputFormat',
    SerdeInfo: { SerializationLibrary: 'org.apache.hadoop.hive.ql.io.parquet.serde.ParquetHiveSerDe', Parameters: {} },
  },
  // Its separator is a control character, which JSON escapes, so each line is one value.
  lines: {
    InputFormat: 'org.apache.hadoop.mapred.TextInputFormat',
    OutputFormat: 'org.apache.hadoop.hive.ql.io.HiveIgnoreKeyTextOutputFormat',
    SerdeInfo: { SerializationLibrary: 'org.apache.hadoop.hive.serde2.lazy.LazySimpleSerDe', Parameters: {} },
  },
};

export interface ExternalTable {
  readonly description: string;
  readonly columns: readonly Field[];
  readonly location: string;
  readonly format: keyof typeof FILE_FORMATS;
}

const ABSENT = ['EntityNotFoundException'];

/** A stage's tables in Glue, by the names that SQL files use. Nothing here costs a statement. */
export class GlueCatalog {
  constructor(
    private readonly client: GlueClient,
    readonly stage: string,
  ) {}

  async find(table: string): Promise<Table | undefined> {
    return (await unless(ABSENT, this.client.send(new GetTableCommand(this.placeOf(table)))))?.Table;
  }

  /** As `database.table`, in order. */
  async list(database: string): Promise<string[]> {
    const tables: string[] = [];
    const request = { DatabaseName: databaseName(this.stage, database) };
    for await (const page of paginateGetTables({ client: this.client }, request)) {
      tables.push(...(page.TableList ?? []).map(({ Name }) => `${database}.${Name}`));
    }
    return tables.sort();
  }

  /** Does nothing if the name is taken. */
  async register(table: string, { description, columns, location, format }: ExternalTable): Promise<void> {
    const { DatabaseName, Name } = this.placeOf(table);
    const Columns = columns.map(({ name, type }) => ({ Name: name, Type: hiveType(type) }));
    const TableInput = {
      Name,
      Description: description,
      TableType: 'EXTERNAL_TABLE',
      Parameters: { EXTERNAL: 'TRUE' },
      PartitionKeys: [],
      StorageDescriptor: { Columns, Location: location, ...FILE_FORMATS[format] },
    };
    await unless(['AlreadyExistsException'], this.client.send(new CreateTableCommand({ DatabaseName, TableInput })));
  }

  /** Leaves its files. */
  async forget(table: string): Promise<void> {
    await unless(ABSENT, this.client.send(new DeleteTableCommand(this.placeOf(table))));
  }

  private placeOf(table: string): { DatabaseName: string; Name: string } {
    const { database, name } = splitTableName(table);
    return { DatabaseName: databaseName(this.stage, database), Name: name };
  }
}
