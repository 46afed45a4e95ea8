// Pauses and resumes three.js's render pass in the middle of a render, as it does itself to copy the picture for glass.
import type * as THREE from 'three/webgpu';
import type { Rectangle } from '../../core/camera/view.ts';
import type { HostPicture } from '../../layer/frames.ts';

interface RenderContext {
  width: number;
  height: number;
  depth: boolean;
  stencil: boolean;
  depthTexture: THREE.DepthTexture | null;
  /** Whether `viewportValue` and `scissorValue` apply. */
  viewport: boolean;
  scissor: boolean;
  viewportValue: THREE.Vector4;
  scissorValue: THREE.Vector4;
  clearColor: boolean;
  clearColorValue: { a: number };
  occlusionQueryCount: number;
}

interface ContextData {
  encoder: GPUCommandEncoder;
  currentPass: GPURenderPassEncoder | null;
  descriptor: GPURenderPassDescriptor & { colorAttachments: GPURenderPassColorAttachment[] };
  renderBundles: GPURenderBundle[];
  currentSets: object;
}

interface Backend {
  device: GPUDevice;
  get(context: RenderContext): ContextData;
  get(texture: THREE.Texture): { texture: GPUTexture };
  updateViewport(context: RenderContext): void;
  updateScissor(context: RenderContext): void;
  /** Older revisions lack it. */
  _resetRenderContextData?(data: ContextData): void;
  utils: { getCurrentColorFormat(context: RenderContext): GPUTextureFormat | null };
  textureUtils: { getDepthBuffer(depth: boolean, stencil: boolean): GPUTexture };
}

interface Internals {
  backend: Backend;
  _currentRenderContext: RenderContext;
  _currentRenderBundle: object | null;
  _nodes: { nodeFrame: { renderId: number } };
}

const internalsOf = (renderer: THREE.Renderer): Internals => renderer as unknown as Internals;

/** Identifies the current render among nested ones. Absent while a render bundle is being recorded. */
export function renderIdOf(renderer: THREE.Renderer): number | undefined {
  const { _currentRenderBundle, _nodes } = internalsOf(renderer);
  return _currentRenderBundle ? undefined : _nodes.nodeFrame.renderId;
}

function overlapOf(a: Rectangle, b: Rectangle): Rectangle {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return { x, y, width, height };
}

export function canBlend(device: GPUDevice, format: GPUTextureFormat): boolean {
  return !format.endsWith('int') && (!format.endsWith('32float') || device.features.has('float32-blendable'));
}

/** The pass that a renderer is drawing now. */
export class OpenPass {
  private readonly backend: Backend;
  private readonly context: RenderContext;
  private readonly data: ContextData;

  constructor(renderer: THREE.Renderer) {
    const { backend, _currentRenderContext: context } = internalsOf(renderer);
    this.backend = backend;
    this.context = context;
    this.data = backend.get(context);
  }

  /** Whether it has occlusion queries. three.js ends an open one at the next draw, or at the end of the render. */
  get hasQueries(): boolean {
    return this.context.occlusionQueryCount > 0;
  }

  /** What it draws into; nothing if flakes cannot be blended there, or cannot be tested against its depth. */
  get picture(): Omit<HostPicture, 'camera'> | undefined {
    const { backend, context, data } = this;
    const [attachment] = data.descriptor.colorAttachments;
    const format = backend.utils.getCurrentColorFormat(context);
    if (!context.depth || !data.currentPass || attachment?.storeOp !== 'store' || !format) return undefined;
    const depth = context.depthTexture
      ? backend.get(context.depthTexture).texture
      : backend.textureUtils.getDepthBuffer(context.depth, context.stencil);
    const isKept = data.descriptor.depthStencilAttachment?.depthStoreOp === 'store';
    if (!isKept || depth.depthOrArrayLayers > 1 || !canBlend(backend.device, format)) return undefined;
    const { x, y, width, height } = context.viewportValue;
    const viewport = { x, y, width, height };
    const inTarget = overlapOf(viewport, { x: 0, y: 0, width: depth.width, height: depth.height });
    const scissor = context.scissor ? overlapOf(inTarget, context.scissorValue) : inTarget;
    if (scissor.width <= 0 || scissor.height <= 0) return undefined;
    return {
      color: attachment.view,
      resolveTarget: attachment.resolveTarget,
      depth,
      target: { format, sampleCount: depth.sampleCount },
      viewport,
      scissor,
      isClear: !context.clearColor || context.clearColorValue.a < 1,
    };
  }

  /** Ends the pass, and submits all that has been recorded. */
  pause(): void {
    const { data } = this;
    const { device } = this.backend;
    if (!data.currentPass) return;
    if (data.renderBundles.length > 0) data.currentPass.executeBundles(data.renderBundles.splice(0));
    data.currentPass.end();
    device.queue.submit([data.encoder.finish()]);
    data.encoder = device.createCommandEncoder();
    data.currentPass = null;
  }

  /** Begins the pass again, loading its attachments instead of clearing them. */
  resume(): void {
    const { backend, context, data } = this;
    if (data.currentPass) return;
    const { colorAttachments, depthStencilAttachment } = data.descriptor;
    for (const attachment of colorAttachments) attachment.loadOp = 'load';
    if (depthStencilAttachment) depthStencilAttachment.depthLoadOp = 'load';
    if (depthStencilAttachment && context.stencil) depthStencilAttachment.stencilLoadOp = 'load';
    data.currentPass = data.encoder.beginRenderPass(data.descriptor);
    data.currentSets = { attributes: {}, bindingGroups: [], pipeline: null, index: null };
    backend._resetRenderContextData?.(data);
    if (context.viewport) backend.updateViewport(context);
    if (context.scissor) backend.updateScissor(context);
  }
}
