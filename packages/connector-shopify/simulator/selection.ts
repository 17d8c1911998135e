import {
  type DocumentNode,
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  getArgumentValues,
  getNamedType,
  getNullableType,
  getOperationAST,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  type SelectionSetNode,
} from 'graphql';

/** A field of a query, with fragments spread and variables filled in. */
export interface Selected {
  readonly name: string;
  /** Its key in the response: the alias, or else the name. */
  readonly key: string;
  readonly args: Readonly<Record<string, unknown>>;
  /** The name of its type, without any list around it. */
  readonly type: string;
  readonly isList: boolean;
  readonly isConnection: boolean;
  readonly children: readonly Selected[];
}

/** The fields that a valid document's operation selects, as a plain tree. */
export function selectionOf(
  schema: GraphQLSchema,
  document: DocumentNode,
  variables: Readonly<Record<string, unknown>> = {},
): Selected[] {
  const fragments = document.definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);

  function fieldsOf(
    set: SelectionSetNode | undefined,
    type: GraphQLNamedType | null | undefined,
  ): Selected[] {
    return (set?.selections ?? []).flatMap((node) => {
      if (node.kind === Kind.FIELD) return selected(node, type);
      const fragment =
        node.kind === Kind.INLINE_FRAGMENT
          ? node
          : fragments.find(({ name }) => name.value === node.name.value);
      const condition = fragment?.typeCondition?.name.value;
      return fieldsOf(fragment?.selectionSet, condition ? schema.getType(condition) : type);
    });
  }

  function selected(node: FieldNode, parent: GraphQLNamedType | null | undefined): Selected[] {
    const name = node.name.value;
    const field = (isObjectType(parent) || isInterfaceType(parent)) && parent.getFields()[name];
    if (!field) return [];
    const type = getNamedType(field.type);
    return [
      {
        name,
        key: node.alias?.value ?? name,
        args: getArgumentValues(field, node, variables),
        type: type.name,
        isList: isListType(getNullableType(field.type)),
        isConnection: type.name.endsWith('Connection'),
        children: fieldsOf(node.selectionSet, type),
      },
    ];
  }

  const operation = getOperationAST(document);
  return operation ? fieldsOf(operation.selectionSet, schema.getRootType(operation.operation)) : [];
}

export function child(field: Selected | undefined, name: string): Selected | undefined {
  return field?.children.find((other) => other.name === name);
}

/** Every field of a selection, at any depth. */
export function descendants(fields: readonly Selected[]): Selected[] {
  return fields.flatMap((field) => [field, ...descendants(field.children)]);
}
