import type { qa as english } from "../en/qa";

export const qa: typeof english = {
  qa: {
    title: "质检",
    station: "工位",
    noPage: "没有这个页面。",
    loading: "正在加载…",
    filters: "筛选",
    search: "搜索",
    any: "全部",
    firstPage: "第一页",
    nextPage: "下一页",
    time: "时间",
    by: "经办人",
    reason: "原因",

    audit: {
      title: "审计",
      action: "操作",
      subject: "对象",
      detail: "详情",
      none: "没有此类操作。",
      actions: {
        void: "作废测试",
        closure: "关闭批次",
        disposition: "处置",
        switching: "转移决定",
        calibration: "校准",
        golden_reference: "登记金样",
        trial_opened: "新建试验",
        stress_begun: "开始应力试验",
        stress_ended: "结束应力试验",
        account_added: "添加账户",
        account_changed: "修改账户",
        account_removed: "删除账户",
        token_added: "添加令牌",
        token_revoked: "吊销令牌",
        badge_locked: "工牌被锁定",
        address_locked: "地址被锁定",
      },
    },
  },
};
