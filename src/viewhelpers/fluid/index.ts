import { checkFluidOptions, Fluid, type FluidOptions } from '../../languages/fluid/index.ts'
import { AssetHelpers } from '../asset/asset-helpers.ts'
import { assetViewHelpers, createAssetHooks } from './asset/index.ts'
import { createCacheViewHelpers } from './cache-view-helpers.ts'
import { controlViewHelpers } from './control/index.ts'
import { standardViewHelpers } from './standard/index.ts'

export {
  type ArgumentDefinition,
  type CallNode,
  type ChildrenOptions,
  type CompiledTemplate,
  defineViewHelper,
  type Fluid,
  type FluidArray,
  type FluidOptions,
  type Folders,
  type NodeAddress,
  type ParsedTemplate,
  type ParseOptions,
  parseTemplate,
  type RenderOptions,
  type Services,
  type SyntaxNode,
  type ViewHelper,
  type ViewHelperContext,
  type ViewHelpers,
} from '../../languages/fluid/index.ts'

/**
 * Makes a Fluid engine with the `f:` ViewHelpers.
 *
 * @example
 * const fluid = createFluid({ layoutRootPaths: ['layouts'], components: { my: 'components' } })
 * app.engine('html', fluid.express)
 */
export function createFluid(options: FluidOptions = {}): Fluid {
  const settings = checkFluidOptions(options, {
    ...controlViewHelpers,
    ...standardViewHelpers,
    ...assetViewHelpers,
    ...createCacheViewHelpers(options, () => fluid),
  })
  const fluid: Fluid = new Fluid(settings, { ...createAssetHooks(), pageIn: AssetHelpers.pageIn })
  return fluid
}
