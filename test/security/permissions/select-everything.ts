import { getNamedType, isAbstractType, isLeafType, isObjectType, isRequiredArgument } from 'graphql';

/** The ways to ask for a field besides with no arguments. */
function variantsOf(field) {
  const has = (name) => field.args.some((arg) => arg.name === name);
  if (has('key')) return ['notes', '_notes', '_cost', 'color'].map((key) => `(key: "${key}")`);
  const required = field.args.find(isRequiredArgument);
  if (required) throw new Error(`Say in variantsOf what to give ${field.name} as its ${required.name}.`);
  const format = field.args.find((arg) => arg.name === 'format' && getNamedType(arg.type).getValue?.('RAW'));
  return has('first') ? ['(first: 1)'] : format ? ['', '(format: RAW)'] : [''];
}

const isNode = (type) => type.name === 'Node' || type.getInterfaces?.().some(({ name }) => name === 'Node');

/**
 * A selection of every field of a type, and of every plain field of the nodes next to it, with the fragments that it
 * needs. So a field added to any type is tested with no row of its own.
 */
export function selectEverything(schema, rootType) {
  const fragments = new Map();

  /** `hops` is how many more nodes may be entered. A connection, an edge or a payload is not a node. */
  function select(type, hops) {
    const name = `${type.name}_${hops}`;
    if (fragments.get(name) === null) return '';
    if (!fragments.has(name)) {
      fragments.set(name, null);
      const types = isAbstractType(type) && hops > 1 ? schema.getPossibleTypes(type) : [];
      const parts = types.length > 0 ? types.map((one) => select(one, hops)) : fieldsOf(type, hops);
      fragments.set(name, `fragment ${name} on ${type.name} { __typename ${parts.join(' ')} }`);
    }
    return `...${name}`;
  }

  function fieldsOf(type, hops) {
    const left = isNode(type) || !isObjectType(type) ? hops - 1 : hops;
    return Object.values(type.getFields?.() ?? {}).flatMap((field) => {
      const inner = getNamedType(field.type);
      const repeatsNodes =
        field.name === 'node' && type.getFields().cursor && !type.name.startsWith('NodeWith') && hops > 1;
      const body = isLeafType(inner) || left === 0 || repeatsNodes ? '' : select(inner, left);
      if (!isLeafType(inner) && !body) return [];
      // Two types may give one name different types, which only an alias lets a query mix.
      return variantsOf(field).map(
        (args, index) => `${type.name}_${field.name}${index || ''}: ${field.name}${args} ${body && `{ ${body} }`}`,
      );
    });
  }

  const type = getNamedType(rootType);
  const selection = isLeafType(type) ? '' : `{ ${select(type, 2)} }`;
  return { selection, fragments: [...fragments.values()].join('\n') };
}
