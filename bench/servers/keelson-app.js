import { pathToFileURL } from 'node:url';
import { inject, provide } from '../../dist/index.js';
import * as service from './service.js';

const settings = provide({ scope: 'app' }, () => service.settings);
const session = provide({}, function* () {
  const opened = service.openSession();
  try {
    yield opened;
  } finally {
    service.closeSession(opened);
  }
});
const accounts = provide({ use: { session } }, ({ session }) => service.accountsIn(session));

export const { contract } = await import(pathToFileURL(`${service.folder}/index.js`));

export const options = {
  unimplemented: '501',
  security: {
    bearer({ token }) {
      const user = service.userFor(token);
      return user && { user };
    },
  },
  handlers: {
    getItem: ({ path, query }) => ({ status: 200, body: service.getItem(path.id, query.q, query.limit) }),
    listItems: () => ({ status: 200, body: service.listItems() }),
    createItem: ({ body }) => ({ status: 201, body: service.createItem(body) }),
    importBatch: ({ body }) => ({ status: 200, body: service.importBatch(body) }),
    getProfile: inject({ settings, accounts }, ({ auth: { bearer: user } }, { settings, accounts }) => ({
      status: 200,
      body: { name: user.name, region: settings.region, plan: accounts.planOf(user) },
    })),
  },
};
