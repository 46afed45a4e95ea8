import { useFrame, useThree } from '@react-three/fiber';
import { type Ref, useEffect, useImperativeHandle, useRef, useState } from 'react';
import type { Renderer } from 'three/webgpu';
import { defaultsOf, mergeGroup } from '../core/options/merge.ts';
import { createThreeSnow, type ThreeSnow, type ThreeSnowOptions } from '../three/index.ts';
import { threeSchema } from '../three/options.ts';

export type SnowProps = ThreeSnowOptions & {
  /** Gets what `createThreeSnow` resolves to, once it has. */
  ref?: Ref<ThreeSnow | null>;
};

/** Above 0, React Three Fiber leaves the drawing to us. */
const DRAWS = 1;

/** Makes it winter in the `<Canvas>` that it is in. Its props are the options of `createThreeSnow`, and are live. */
export function Snow({ ref, ...props }: SnowProps): null {
  const [gl, scene, camera] = [
    useThree((state) => state.gl),
    useThree((state) => state.scene),
    useThree((state) => state.camera),
  ];
  const invalidate = useThree((state) => state.invalidate);
  const [snow, setSnow] = useState<ThreeSnow | null>(null);
  const [failure, setFailure] = useState<unknown>();
  // With every default, so that a prop which is taken away is undone.
  const options = JSON.stringify(mergeGroup(threeSchema, defaultsOf(threeSchema), props, ''));
  const latest = useRef(options);
  const alive = useRef<ThreeSnow | null>(null);

  useEffect(() => {
    latest.current = options;
    snow?.set(JSON.parse(options)).then(
      () => invalidate(),
      (error) => alive.current === snow && setFailure(error),
    );
  }, [snow, options, invalidate]);

  useEffect(() => {
    let wanted = true;
    // Strict mode undoes its first effect at once, and so short a wait spares making the snow twice.
    Promise.resolve()
      .then(async () => {
        const made = wanted
          ? await createThreeSnow(gl as unknown as Renderer, scene, camera, JSON.parse(latest.current))
          : null;
        if (!wanted) return made?.destroy();
        alive.current = made;
        setSnow(made);
      })
      .catch((error) => wanted && setFailure(error));
    return () => {
      wanted = false;
      alive.current?.destroy();
      alive.current = null;
      setSnow(null);
    };
  }, [gl, scene, camera]);

  useImperativeHandle<ThreeSnow | null, ThreeSnow | null>(ref, () => snow, [snow]);
  useFrame(() => (alive.current ? alive.current.render() : gl.render(scene, camera)), DRAWS);
  if (failure) throw failure;
  return null;
}
