// SimpleSAMLphp as an identity provider.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { freePort, makeFolder, programPath, startProcess } from './process.ts';

const oids = {
  eppn: 'urn:oid:1.3.6.1.4.1.5923.1.1.1.6',
  givenName: 'urn:oid:2.5.4.42',
  sn: 'urn:oid:2.5.4.4',
  mail: 'urn:oid:0.9.2342.19200300.100.1.3',
};

/** An attribute map for the SP. `displayName` is left out, as it is in the installed one. */
export const attributeMap = `<Attributes xmlns="urn:mace:shibboleth:2.0:attribute-map" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Attribute name="${oids.eppn}" id="eppn"><AttributeDecoder xsi:type="ScopedAttributeDecoder"/></Attribute>
  ${['givenName', 'sn', 'mail'].map((id) => `<Attribute name="${oids[id]}" id="${id}"/>`).join('\n')}
</Attributes>`;

const php = (target: string, value: object) =>
  `<?php ${target} = json_decode(<<<'JSON'\n${JSON.stringify(value)}\nJSON, true);`;

/** Everyone's password is `password`. `scopes` are the domains that its metadata lets it speak for. */
export async function startSamlProvider({ spUrl, scopes, people }) {
  const { path, write } = makeFolder();
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const entityId = 'https://idp.example.org/idp';
  const newKey = ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-subj', '/CN=idp.example.org', '-days', '2'];
  execFileSync(programPath('openssl'), [...newKey, '-keyout', `${path}/idp.key`, '-out', `${path}/idp.crt`], {
    stdio: 'pipe',
  });

  const config = {
    baseurlpath: `${url}/`,
    certdir: `${path}/`,
    tempdir: path,
    metadatadir: `${path}/metadata/`,
    secretsalt: 'test-only',
    timezone: 'UTC',
    'admin.checkforupdates': false,
    'enable.saml20-idp': true,
    'module.enable': { exampleauth: true, core: true, saml: true },
    'logging.handler': 'errorlog',
    'session.phpsession.savepath': path,
    'session.cookie.secure': false,
  };
  const accounts = Object.entries(people).map(([login, attributes]) => [
    `${login}:password`,
    Object.fromEntries(Object.entries(attributes).map(([name, values]) => [oids[name], [values].flat()])),
  ]);
  const hosted = {
    host: '__DEFAULT__',
    auth: 'people',
    privatekey: 'idp.key',
    certificate: 'idp.crt',
    'attributes.NameFormat': 'urn:oasis:names:tc:SAML:2.0:attrname-format:uri',
  };
  write('config.php', php('$config', config));
  write('authsources.php', php('$config', { people: { 0: 'exampleauth:UserPass', ...Object.fromEntries(accounts) } }));
  write('metadata/saml20-idp-hosted.php', php('$metadata', { [entityId]: hosted }));
  write(
    'metadata/saml20-sp-remote.php',
    php('$metadata', { [spUrl]: { AssertionConsumerService: `${spUrl}/Shibboleth.sso/SAML2/POST` } }),
  );

  const certificate = readFileSync(`${path}/idp.crt`, 'utf8').replace(/-----.*-----/g, '');
  const metadata = `<EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="${entityId}">
  <IDPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">
    <Extensions>${scopes.map((scope) => `<Scope xmlns="urn:mace:shibboleth:metadata:1.0">${scope}</Scope>`).join('')}</Extensions>
    <KeyDescriptor use="signing">
      <KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#"><X509Data><X509Certificate>${certificate}</X509Certificate></X509Data></KeyInfo>
    </KeyDescriptor>
    <SingleSignOnService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect" Location="${url}/saml2/idp/SSOService.php"/>
  </IDPSSODescriptor>
</EntityDescriptor>`;

  const args = ['-S', `127.0.0.1:${port}`, '-t', '/usr/share/simplesamlphp/www'];
  return {
    entityId,
    metadata,
    ...(await startProcess(programPath('simplesamlphp'), args, port, { SIMPLESAMLPHP_CONFIG_DIR: path })),
  };
}
