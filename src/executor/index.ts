export { type Code, type CodeOptions, loadCode } from './code'
export { type DryRun, type DryRunOptions, dryRun } from './dry-run'
export { checkEvidence, type Evidence, type EvidenceOptions, type Proved } from './evidence'
export { type GatherOptions, gatherEvidence } from './gather'
