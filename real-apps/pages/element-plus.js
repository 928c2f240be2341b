// A delivery form on Vue and Element Plus.
import ElementPlus, { ElMessage } from 'element-plus';
import 'element-plus/dist/index.css';
import { createApp, reactive, ref } from 'vue';

const template = `
  <el-form :model="form" label-width="auto" style="max-width: 600px">
    <el-form-item label="Zone">
      <el-select v-model="form.zone" placeholder="Pick a zone">
        <el-option v-for="zone in ['North', 'South']" :key="zone" :label="zone" :value="zone" />
      </el-select>
    </el-form-item>
    <el-form-item label="City">
      <el-select v-model="form.city" filterable placeholder="Pick a city">
        <el-option v-for="city in ['Berlin', 'Lisbon', 'New York']" :key="city" :label="city" :value="city" />
      </el-select>
    </el-form-item>
    <el-form-item label="Express"><el-switch v-model="form.express" /></el-form-item>
    <el-form-item><el-checkbox v-model="form.gift" label="Gift wrap" /></el-form-item>
    <el-button type="primary" @click="send('POST', 'Delivery saved')">Save</el-button>
    <el-button @click="asking = true">Delete</el-button>
  </el-form>
  <el-table :data="parcels" aria-label="Parcels">
    <el-table-column prop="code" label="Code" />
    <el-table-column prop="weight" label="Weight" sortable />
  </el-table>
  <el-dialog v-model="asking" title="Delete this delivery?" width="500">
    <template #footer>
      <el-button @click="asking = false">Cancel</el-button>
      <el-button type="primary" @click="send('DELETE', 'Delivery deleted')">Delete</el-button>
    </template>
  </el-dialog>`;

function setup() {
  const form = reactive({ zone: '', city: '', express: true, gift: false });
  const asking = ref(false);
  async function send(method, success) {
    asking.value = false;
    const headers = { 'content-type': 'application/json' };
    const { ok } = await fetch('/api/delivery', { method, headers, body: JSON.stringify(form) });
    if (ok) ElMessage.success(success);
    else ElMessage.error('Something went wrong');
  }
  const parcels = [
    { code: 'A1', weight: 9 },
    { code: 'B2', weight: 4 },
  ];
  return { parcels, form, asking, send };
}

createApp({ template, setup }).use(ElementPlus).mount('#root');
