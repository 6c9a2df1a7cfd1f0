import { applyEditConfig, cursorOf, readEditElement } from '#engine';
import { Parameters } from './parameters';
import { asWriter, type Request } from './request';

/** RFC 6241 7.2. */
export async function editConfig(request: Request): Promise<undefined> {
  const { served, requester, element, message } = request;
  const parameters = new Parameters(element, ['target', 'default-operation', 'error-option', 'config']);
  parameters.datastore('target');
  const defaultOperation = parameters.word('default-operation', ['merge', 'replace', 'none']) ?? 'merge';
  const config = parameters.required('config');
  await asWriter(request, (named) =>
    served.writeFor(
      requester,
      named((store) => {
        const root = cursorOf(store);
        applyEditConfig(root, readEditElement(root.shape.shapes, config, message.offsets, defaultOperation), {});
      }),
    ),
  );
}
