// Well-known storage keys, which no pallet owns.

/** `:code` */
export const CODE_KEY = '0x3a636f6465'
/** `:extrinsic_index` */
export const EXTRINSIC_INDEX_KEY = '0x3a65787472696e7369635f696e646578'
