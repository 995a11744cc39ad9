<script setup lang="ts">
import { Circle, CircleCheck, CircleMinus } from '@lucide/vue'
import { ElButton } from 'element-plus'
import { computed, ref, watch } from 'vue'
import { RouterLink } from 'vue-router'
import { api, type Schema } from '@/shared/api'
import NoticeBar from '@/shared/components/NoticeBar.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import { say } from '@/shared/i18n'
import { useSite } from '@/shared/site'
import { useAction } from '@/shared/useAction'
import { useLoad } from '@/shared/useLoad'
import { t } from './messages'
import { setupSteps } from './setupSteps'

type Step = Schema<'SetupStep'>

const site = useSite()
const load = useLoad(() => api.get('/api/admin/setup'), { everyMs: 30_000 })
const isLeft = (step: Step) => !step.done && !step.dismissed
const steps = computed(() => {
  const all = load.data?.steps ?? []
  return [...all.filter(isLeft), ...all.filter((step) => !isLeft(step))]
})

// Once the business runs, what is optional must not push its figures off the screen.
const isOpen = ref<boolean>()
watch(steps, (all) => (isOpen.value ??= all.some((step) => !step.done && !step.optional)))

const toggle = useAction(async ({ step, dismissed }: Step) => {
  await api.put('/api/admin/setup/dismissal', { body: { step, dismissed: !dismissed } })
  await load.reload()
})
</script>

<template>
  <NoticeBar v-if="load.error" tone="warning">{{ t('setupUnknown', { cause: load.error.message }) }}</NoticeBar>
  <PanelCard
    v-else-if="load.data?.left"
    :title="t('setup')"
    :description="t('setupLeft', { n: load.data.left, all: steps.length })"
    flush
  >
    <template #actions>
      <ElButton :aria-expanded="isOpen" @click="isOpen = !isOpen">{{ t(isOpen ? 'hideSteps' : 'showSteps') }}</ElButton>
    </template>
    <ul v-if="isOpen">
      <li v-if="site.facts?.demo" class="muted">{{ t('setupInDemo') }}</li>
      <li v-for="step in steps" :key="step.step">
        <CircleCheck v-if="step.done" :size="18" class="success toned" role="img" :aria-label="t('stepDone')" />
        <CircleMinus v-else-if="step.dismissed" :size="18" class="muted" role="img" :aria-label="t('stepDismissed')" />
        <Circle v-else :size="18" class="muted" role="img" :aria-label="t('stepLeft')" />
        <div class="words" :class="{ muted: !isLeft(step) }">
          <RouterLink v-if="isLeft(step) && setupSteps[step.step].to" :to="setupSteps[step.step].to ?? ''">
            {{ say(setupSteps[step.step].title) }}
          </RouterLink>
          <template v-else>{{ say(setupSteps[step.step].title) }}</template>
          <p v-if="isLeft(step)" class="muted small">{{ say(setupSteps[step.step].how) }}</p>
        </div>
        <ElButton v-if="step.optional && !step.done" link type="primary" @click="toggle.run(step)">
          {{ t(step.dismissed ? 'restoreStep' : 'dismissStep') }}
        </ElButton>
      </li>
    </ul>
  </PanelCard>
</template>

<style scoped>
ul {
  margin: 0;
  padding: 0;
}
li {
  display: flex;
  align-items: flex-start;
  gap: 12px;
  padding: 10px 20px;
  border-top: 1px solid var(--line);
}
svg {
  flex: none;
  margin-top: 2px;
}
.words {
  flex: 1;
  min-width: 0;
  overflow-wrap: anywhere;
}
.el-button.is-link {
  min-height: 28px;
}
</style>
