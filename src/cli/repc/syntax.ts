// What a `.rep` file declares. Qt's checksums depend on spelling, so each `written` keeps the text as Qt's repc sees it.
import type { TypeNode } from '../../datastream/types/type-name.js';
import type { RemotePropertyModifier } from '../../rpc/remote-objects/interface-types.js';
import type { Token } from './tokens.js';

export interface Declaration {
  readonly name: string;
  /** The offset of the name in the file. */
  readonly at: number;
  readonly comments: readonly string[];
}

export interface RepType {
  readonly node: TypeNode;
  readonly written: string;
  readonly at: number;
}

/** A parameter, or a field of a POD. The name of a parameter may be empty. */
export interface RepField extends Declaration {
  readonly type: RepType;
  /** All that follows the type, without spaces and `&`. */
  readonly writtenName: string;
  readonly isConst: boolean;
  readonly isReference: boolean;
}

export interface RepEnumKey extends Declaration {
  readonly value: number;
}

export interface RepEnum extends Declaration {
  readonly kind: 'enum';
  readonly isScoped: boolean;
  readonly type: RepType | null;
  readonly keys: readonly RepEnumKey[];
}

export interface RepFlags extends Declaration {
  readonly kind: 'flags';
  readonly of: RepEnum;
}

export interface RepPod extends Declaration {
  readonly kind: 'pod';
  readonly enums: readonly (RepEnum | RepFlags)[];
  readonly fields: readonly RepField[];
}

export interface RepProperty extends Declaration {
  readonly keyword: 'PROP' | 'CLASS' | 'MODEL';
  /** A pointer for a child object or a model. */
  readonly type: RepType;
  readonly modifier: RemotePropertyModifier;
  readonly isPersisted: boolean;
  /** The C++ expression of the default value; empty without one. */
  readonly initializer: readonly Token[];
  readonly roles: readonly string[];
}

/** A signal or a slot. */
export interface RepMethod extends Declaration {
  readonly parameters: readonly RepField[];
  readonly returnType: RepType;
}

export interface RepClass extends Declaration {
  readonly kind: 'class';
  readonly enums: readonly (RepEnum | RepFlags)[];
  readonly properties: readonly RepProperty[];
  readonly signals: readonly RepMethod[];
  readonly slots: readonly RepMethod[];
}

/** `USE_ENUM`: an enum that C++ declares elsewhere. */
export interface RepUsedEnum extends Declaration {
  readonly kind: 'used';
}

export type RepDeclaration = RepClass | RepPod | RepEnum | RepFlags | RepUsedEnum;

export interface RepFile {
  readonly openingComments: readonly string[];
  readonly declarations: readonly RepDeclaration[];
  readonly closingComments: readonly string[];
}
